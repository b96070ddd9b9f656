"""Machine code is loaded only if the functions that it calls can be found."""

import math

import pytest
from llvmlite import binding as llvm
from pytest import approx

from interpreter.compiled import KernelCall, kernel, loader
from interpreter.compiled.symbols import outside_symbols

# It names no function but LLVM's own, and its frame is larger than a page.
ASSEMBLY = """
declare double @llvm.sin.f64(double)
declare double @llvm.cos.f64(double)
declare double @llvm.powi.f64.i32(double, i32)
define double @entry(double %x, i32 %n) {
  %room = alloca [9000 x double]
  %place = getelementptr double, ptr %room, i32 %n
  store volatile double %x, ptr %place
  %sine = call double @llvm.sin.f64(double %x)
  %cosine = call double @llvm.cos.f64(double %x)
  %sum = fadd double %sine, %cosine
  %power = call double @llvm.powi.f64.i32(double %sum, i32 %n)
  ret double %power
}
"""
CALLING = "declare double @{0}()\ndefine double @entry() {{\n %x = call double @{0}()\n ret double %x\n}}"


def object_file(assembly, triple, entry="entry"):
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    try:
        target = llvm.Target.from_triple(triple)
    except RuntimeError:
        pytest.skip(f"this LLVM cannot compile for {triple}")
    machine = target.create_target_machine(opt=3, codemodel="default")
    return machine.emit_object(llvm.parse_assembly(assembly.replace("@entry", f"@{entry}")))


@pytest.fixture
def cached(tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_CACHE_DIR", str(tmp_path))
    return lambda title: [*tmp_path.rglob(f"{title}_*.kernel")]


@pytest.mark.parametrize(
    ("triple", "expected"),
    [
        ("x86_64-unknown-linux-gnu", {"sincos", "__powidf2"}),
        ("aarch64-unknown-linux-gnu", {"sincos", "__powidf2"}),
        ("x86_64-apple-macosx11.0", {"__sincos_stret", "__powidf2"}),
        ("x86_64-pc-windows-msvc-elf", {"sin", "cos", "pow", "__chkstk"}),
        ("x86_64-pc-windows-msvc", None),
    ],
)
def test_symbols_that_code_generation_adds_are_found(triple, expected):
    assert outside_symbols(object_file(ASSEMBLY, triple)) == expected


@kernel
def _sine_and_cosine(x):
    return math.sin(x) + math.cos(x)


def test_a_kernel_that_calls_the_c_library_is_cached(cached):
    assert KernelCall(_sine_and_cosine, math.pi / 4)() == approx(2**0.5)
    assert cached("_sine_and_cosine")


@kernel
def _exponential(x):
    return math.exp(x)


@pytest.mark.parametrize("x", [-1e9, -1e4, -720.0, -0.3, 700.1])
def test_a_kernel_has_the_c_library_of_pythons_math(x):
    assert KernelCall(_exponential, x)() == math.exp(x)


def test_a_missing_function_is_an_error_and_not_a_crash(cached):
    with pytest.raises(RuntimeError, match="calls no_such_function"):
        loader.address_of_assembly("lacking", CALLING.format("no_such_function"))
    assert not cached("lacking")


def test_a_cached_file_that_cannot_be_linked_here_is_made_again(cached, monkeypatch):
    foreign = object_file(CALLING.format("no_such_function"), "x86_64-unknown-linux-gnu")
    monkeypatch.setattr(loader, "read_cached", lambda name: foreign)
    assert loader.address_of_assembly("remade", "define double @entry() {\n ret double 1.0\n}")
    assert cached("remade")
