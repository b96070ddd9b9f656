"""The options of a channel."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from dsl.builtins.io import chan
from dsl.builtins.registry import alternatives, builtin
from dsl.channels.charsets import checked_encoding
from dsl.channels.streams import NATIVE_TRANSLATION, Channel, HostChannel
from dsl.errors import TclError, not_supported, wrong_arguments
from dsl.values import Value, to_boolean, to_int, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_USAGE = "channelId ?-option value ...?"
_BUFFERINGS = ("full", "line", "none")
_TRANSLATIONS = ("auto", "binary", "cr", "lf", "crlf", "platform")
_LARGEST_BUFFER = 1 << 20


@builtin("fconfigure", _USAGE)
@chan.sub("configure", _USAGE)
def fconfigure(interp: Interp, name: Value, *words: Value) -> Value:
    if len(words) % 2 and len(words) > 1:
        raise wrong_arguments(f"fconfigure {_USAGE}")
    channel = interp.channels.find(name)
    settings = _settings(channel)
    if not words:
        return settings
    options = [_option(to_text(word), settings) for word in words[::2]]
    if len(words) == 1:
        setting = settings[options[0]]
        return [setting] if options[0] == "-eofchar" and isinstance(setting, str) else setting
    # Every value is checked before any is set.
    for change in [_change(channel, option, value) for option, value in zip(options, words[1::2], strict=True)]:
        change()
    return ""


def _settings(channel: Channel) -> dict[str, Value]:
    def by_side(reading: str, writing: str) -> Value:
        return [reading, writing] if channel.readable and channel.writable else reading if channel.readable else writing

    return {
        "-blocking": int(channel.blocking),
        "-buffering": channel.buffering,
        "-buffersize": channel.buffer_size,
        "-encoding": channel.encoding,
        "-eofchar": by_side(channel.input_eof_char, channel.output_eof_char),
        "-translation": by_side(channel.input_translation, channel.output_translation),
    }


def _option(word: str, settings: dict[str, Value]) -> str:
    matches = [option for option in settings if option.startswith(word)]
    if len(matches) != 1:
        raise TclError(f'bad option "{word}": should be one of {alternatives(settings)}')
    return matches[0]


def _change(channel: Channel, option: str, value: Value) -> Callable[[], None]:
    text = to_text(value)
    if option == "-blocking":
        if not to_boolean(value) and isinstance(channel, HostChannel) and channel.readable:
            raise not_supported("reading stdin without waiting")
        return partial(setattr, channel, "blocking", to_boolean(value))
    if option == "-buffering":
        matches = [name for name in _BUFFERINGS if name.startswith(text)]
        if not matches:
            raise TclError(f"bad value for -buffering: must be one of {alternatives(_BUFFERINGS)}")
        return partial(setattr, channel, "buffering", matches[0])
    if option == "-buffersize":
        return partial(setattr, channel, "buffer_size", min(max(to_int(value), 1), _LARGEST_BUFFER))
    if option == "-encoding":
        return partial(channel.set_encoding, checked_encoding(text or "binary"))
    sides = [to_text(item) for item in to_list(value)]
    if option == "-eofchar":
        if len(sides) > 2:
            raise TclError("bad value for -eofchar: should be a list of zero, one, or two elements")
        characters = [side[:1] for side in sides] or [""]
        if "\0" in characters or not "".join(characters).isascii():
            raise TclError("bad value for -eofchar: must be non-NUL ASCII character")
        return partial(_set_eof_chars, channel, characters[0], characters[-1])
    if len(sides) not in (1, 2):
        raise TclError("bad value for -translation: must be a one or two element list")
    if any(side and side not in _TRANSLATIONS for side in sides):
        raise TclError(f"bad value for -translation: must be one of {alternatives(_TRANSLATIONS)}")
    return partial(_set_translations, channel, sides[0] * channel.readable, sides[-1] * channel.writable)


def _set_eof_chars(channel: Channel, reading: str, writing: str) -> None:
    channel.set_input_eof_char(reading)
    channel.output_eof_char = writing


def _set_translations(channel: Channel, reading: str, writing: str) -> None:
    # The host's streams write the platform's line ends themselves.
    native = "lf" if isinstance(channel, HostChannel) else NATIVE_TRANSLATION
    aliases = {"binary": "lf", "platform": native}
    if reading:
        channel.input_translation = aliases.get(reading, reading)
    if writing:
        channel.output_translation = native if writing == "auto" else aliases.get(writing, writing)
    if "binary" in (reading, writing):
        _set_eof_chars(channel, "", "")
        channel.set_encoding("binary")
