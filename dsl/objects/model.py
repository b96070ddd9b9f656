"""Objects, classes, and the order in which their methods are called."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.imports import origin
from dsl.evaluation.scopes import Frame, NamedCommand, Namespace
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

Method: TypeAlias = "Callable[[Interp, Call, list[Value]], Value]"
CONSTRUCTOR, DESTRUCTOR = "<constructor>", "<destructor>"


@dataclass(eq=False)
class Definitions:
    """What `oo::define` gives to the instances of a class, or `oo::objdefine` to one object."""

    owner: Object
    methods: dict[str, Method] = field(default_factory=dict)
    is_exported: dict[str, bool] = field(default_factory=dict)
    superclasses: list[Definitions] = field(default_factory=list)
    mixins: list[Definitions] = field(default_factory=list)
    filters: list[str] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)

    def lineage(self) -> list[Definitions]:
        """These and their superclasses. One that is inherited twice comes as late as it can."""
        return _last_of_each([self, *(one for parent in self.superclasses for one in parent.lineage())])

    def with_mixins(self) -> list[Definitions]:
        lineage = self.lineage()
        mixed = [one for each in lineage for mixin in each.mixins for one in mixin.with_mixins()]
        return _last_of_each(mixed + lineage)


def _last_of_each(layers: list[Definitions]) -> list[Definitions]:
    return [*dict.fromkeys(reversed(layers))][::-1]


class Step(NamedTuple):
    layer: Definitions
    name: str
    is_filter: bool = False


class Call(NamedTuple):
    """A method that is running. `steps` starts with its own, and `next` takes the one after."""

    target: Object
    steps: list[Step]
    # The words before the arguments.
    words: tuple[Value, ...]

    def run(self, interp: Interp, arguments: list[Value]) -> Value:
        layer, name, is_filter = self.steps[0]
        target = self.target
        outer, target.is_filtering = target.is_filtering, is_filter
        try:
            return layer.methods[name](interp, self, arguments)
        finally:
            target.is_filtering = outer


class Object(NamedCommand):
    """Its own definitions have its class as their superclass. If it is a class, `as_class` has its instances' ones."""

    def __init__(self, world: World, home: Namespace, tail: str, namespace: Namespace) -> None:
        self.world, self.namespace = world, namespace
        self.moved(home, tail)
        self.own = Definitions(self)
        self.as_class: Definitions | None = None
        self.is_filtering = self.is_ending = False

    @property
    def layers(self) -> list[Definitions]:
        known = self.world.layers
        return known.get(self) or known.setdefault(self, self.own.with_mixins())

    def steps(self, name: str) -> list[Step]:
        return [Step(layer, name) for layer in self.layers if name in layer.methods]

    def method_names(self, with_hidden: bool) -> list[str]:
        return method_names([self.own, *self.layers], with_hidden)

    def __call__(self, interp: Interp, words: list[Value], name: str = "") -> Value:
        return self.dispatch(interp, name or self.name, words, from_inside=False)

    def dispatch(self, interp: Interp, called: str, words: list[Value], from_inside: bool) -> Value:
        if not words:
            raise wrong_arguments(f"{called} method ?arg ...?")
        name, arguments = to_text(words[0]), words[1:]
        steps = self.steps(name) if from_inside or _is_exported([self.own, *self.layers], name) else []
        prefix: tuple[Value, ...] = called, name
        if not steps:
            steps, arguments, prefix = self.steps("unknown"), words, (called,)
        filters = () if self.is_filtering else dict.fromkeys(one for layer in self.layers for one in layer.filters)
        before = [step._replace(is_filter=True) for one in filters for step in self.steps(one)]
        return Call(self, before + steps, prefix).run(interp, arguments)

    def moved(self, home: Namespace, tail: str) -> None:
        self.place, self.name = (home, tail), home.qualify(tail)

    def deleted(self, interp: Interp) -> None:
        try:
            self.destroy(interp)
        except TclError as error:
            interp.warn(f"the destructor of {self.name} failed: {error.message}", error.site or interp.site)

    def destroy(self, interp: Interp) -> None:
        """A class takes its subclasses and its instances along."""
        if self.is_ending:
            return
        self.is_ending = True
        try:
            if steps := self.steps(DESTRUCTOR):
                Call(self, steps, ()).run(interp, [])
        finally:
            for other in [*self.world.objects] if self.as_class else ():
                if self.as_class in (*other.layers, *(other.as_class.with_mixins() if other.as_class else ())):
                    other.deleted(interp)
            self.world.objects.pop(self, None)
            self.world.layers.pop(self, None)
            if self.place[0].commands.get(self.place[1]) is self:
                interp.delete_command(*self.place)
            if interp.root.descend(self.namespace.path.split("::")):
                interp.call(["::namespace", "delete", self.namespace.path])


def _is_exported(layers: Iterable[Definitions], name: str) -> bool:
    return next((layer.is_exported[name] for layer in layers if name in layer.is_exported), False)


def method_names(layers: list[Definitions], with_hidden: bool) -> list[str]:
    names = {name for layer in layers for name in layer.methods} - {CONSTRUCTOR, DESTRUCTOR}
    return sorted(name for name in names if with_hidden or _is_exported(layers, name))


class My(NamedCommand):
    """`my`, with which an object calls its own methods, also those that are not exported."""

    name = "my"

    def __init__(self, target: Object) -> None:
        self._target = target

    def __call__(self, interp: Interp, words: list[Value], name: str = "") -> Value:
        return self._target.dispatch(interp, name or self.name, words, from_inside=True)


class World:
    """The objects of one interpreter."""

    root_class: Definitions
    metaclass: Definitions

    def __init__(self, interp: Interp) -> None:
        self._interp = interp
        self.objects: dict[Object, None] = {}
        # Emptied when any definition changes.
        self.layers: dict[Object, list[Definitions]] = {}
        self.calls: dict[Frame, Call] = {}
        # What each running `oo::define` defines, and the frame from which it was called.
        self.defining: list[tuple[Definitions, Frame]] = []
        self._count = 0

    def namespace(self, name: str) -> Namespace:
        found = self._interp.base_of(name).descend(name.split("::"), create=True)
        assert found
        return found

    def new_object(self, name: str | None, namespace_name: str | None = None) -> Object:
        """Without a name it takes that of its namespace."""
        self._count += 1
        automatic = f"::oo::Obj{self._count}"
        path, colons, tail = (name or automatic).rpartition("::")
        home = self.namespace(path + colons)
        if name == "":
            raise TclError("object name must not be empty")
        if tail in home.commands:
            raise TclError(f'can\'t create object "{name}": command already exists with that name')
        made = Object(self, home, tail, self.namespace(namespace_name or automatic))
        made.namespace.search_path = [self.namespace("::oo::Helpers")]
        made.namespace.commands["my"] = My(made)
        home.commands[tail], self.objects[made] = made, None
        if name:  # no other command can have been found under an automatic name
            self._interp.commands_changed()
        return made

    def find(self, name: Value) -> Object | None:
        home, tail = self._interp.command_home(to_text(name))
        if home:
            home, tail = origin(home, tail)
        return found if home and isinstance(found := home.commands[tail], Object) else None

    def object_named(self, name: Value) -> Object:
        if (found := self.find(name)) is None:
            raise TclError(f"{to_text(name)} does not refer to an object", code=["TCL", "LOOKUP", "OBJECT", name])
        return found

    def class_named(self, name: Value) -> Definitions:
        if (found := self.object_named(name).as_class) is None:
            raise TclError(f'"{to_text(name)}" is not a class', code=["TCL", "LOOKUP", "CLASS", name])
        return found
