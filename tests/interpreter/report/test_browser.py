import json
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from tests import chromium
from tests.platforms import WINE

EXAMPLES = Path(__file__).parents[3] / "examples"
POST = """
model basic -ndm 3 -ndf 6
node 1 0 0 0; node 2 0 0 3; node 3 2 0 3; fix 1 1 1 1 1 1 1
foreach n {1 2} {element frame $n $n [expr $n+1] -E 900 -G 400 -A 1 -J 1 -Iy 1 -Iz 1}
"""
# The width of A4 between the page's margins, in CSS pixels.
PAPER = round((210 - 2 * 14) / 25.4 * 96)
pytestmark = pytest.mark.skipif(WINE, reason="Playwright's Node.js does not start under Wine 8")


@pytest.fixture(scope="module")
def browser():
    program = chromium.find()
    if not program:
        pytest.fail(chromium.MISSING, pytrace=False)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=chromium.FLAGS)


@pytest.fixture
def opened(browser, report):
    """Opens a script's report with the network off. The page must ask for nothing, and raise no complaint."""
    contexts, events = [], []

    def open_page(script, *words, javascript=True, **options):
        address = report(script, *words, **options).path.as_uri()
        contexts.append(browser.new_context(offline=True, java_script_enabled=javascript))
        page = contexts[-1].new_page()
        page.on("request", lambda request: request.url.startswith((address, "data:")) or events.append(request.url))
        for kind in ("console", "pageerror"):
            page.on(kind, lambda event: events.append(str(event)))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert events == []


def column(table, number):
    return [text.strip() for text in table.locator(f"tbody td:nth-child({number})").all_text_contents()]


def drawing(page):
    """The view's pixels, once it has been drawn."""
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")


def dragged(page, across, down):
    canvas = page.locator("canvas")
    canvas.hover()
    box = canvas.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + across, box["y"] + box["height"] / 2 + down, steps=2)
    page.mouse.up()
    return drawing(page)


def ink_width(page):
    """Of the model's own dark lines."""
    return page.locator("canvas").evaluate("""canvas => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        const {data} = copy.getImageData(0, 0, canvas.width, canvas.height), xs = [];
        for (let n = 0; n < data.length; n += 4)
            if (data[n + 3] > 200 && Math.max(data[n], data[n + 1], data[n + 2]) < 50) xs.push(n / 4 % canvas.width);
        return Math.max(...xs) - Math.min(...xs);
    }""")


def test_a_table_sorts_by_value_up_then_down_then_back(opened):
    places = ["10", "-2", "2e-05", "9", "-30", "0"]
    nodes = "".join(f"node {n} {x} 0; " for n, x in enumerate(places, 8))
    table = opened(f"{nodes} fix 9 1 1 0; fix 12 0 1 0").get_by_role("table", name="Nodes")
    for expected in (sorted(places, key=float), sorted(places, key=float, reverse=True), places):
        table.get_by_role("button", name=re.compile("^x")).click()
        assert column(table, 2) == expected
    for expected in (["9", "12"], ["12", "9"]):  # blanks stay last
        table.get_by_role("button", name="held in").press("Enter")
        assert column(table, 1) == [*expected, "8", "10", "11", "13"]


def test_the_mouse_and_the_keys_turn_a_model_in_space(opened):
    page = opened(POST + "load 3 0 1 0 0 0 0; analyze")
    page.get_by_label("Tags").uncheck()
    home, wide = drawing(page), ink_width(page)
    # One radian about z, and the arm points at the viewer: it hides in front of the post.
    assert dragged(page, -125, 0) != home and wide > 100 and ink_width(page) < 8
    page.get_by_role("button", name="Reset the view").click()
    assert drawing(page) == home
    page.locator("canvas").press("ArrowUp")
    assert drawing(page) != home
    tilted = dragged(page, 0, 0)
    page.mouse.wheel(0, 100)
    assert any(drawing(page) != tilted for _ in range(200))
    assert ink_width(page) == pytest.approx(wide / 1.15, abs=3)


def test_the_view_has_the_deformed_shape_at_its_stated_scale(opened):
    page = opened(POST + "load 2 1 0 0 0 0 0; analyze; mass 3 1 1 1 0 0 0; eigen 1; analyze")
    home = drawing(page)
    assert page.locator("[name=shape] option").all_text_contents() == ["Undeformed", "Deformed", "Mode 1"]
    page.get_by_label("Shape").select_option("Deformed")
    assert drawing(page) != home
    scale = float(re.search(r"at (\S+) times", page.locator("output").text_content())[1])
    scene = json.loads(page.locator(".viewer script").text_content())
    points, moves = (np.reshape(flat, (-1, 3)) for flat in (scene["points"], scene["shapes"][0]["moves"]))
    post = scene["lines"][0]
    metres = 3 / (points[post[-1], 2] - points[post[0], 2])
    z = (points[post, 2] - points[post[0], 2]) * metres
    assert moves[post, 0] * metres / scale == pytest.approx(z**2 * (3 * 3 - z) / (6 * 900), abs=2e-5)


def test_a_scripts_text_stays_text_everywhere(opened):
    text = "</script></pre></title><b id=planted>&amp;\"'<!--{{7*7}}$x^2$<img src=none.png><script>planted=1</script>"
    name = "<i id=planted>&lt;.tcl"
    script = f"""{POST}
        # {text}
        set text {{{text}}}
        puts $text; puts stderr $text; puts "bell\\a \\ud83d\\ude00 \\ud800 梁"
        loadCase $text {{load 3 0 1 0 0 0 0}}; combination both [list $text 2]
        analyze -case $text; plot deformed -title $text; catch {{system "BandGenra<b>"}}
    """
    page = opened(script, text, name=name)
    assert page.locator("#planted, main b:not(li b), img:not(figure img)").count() == 0
    assert page.evaluate("[window.planted, document.scripts.length]") == [None, 2]
    assert page.title().startswith(name) and page.locator("h1").text_content() == name
    assert page.locator(".output").text_content().startswith(f"{text}\n{text}\nbell\\x07 😀 \\ud800 梁\n")
    assert "\n".join(page.locator(".listing div").all_text_contents()) == script
    assert page.get_by_role("heading", name=f"Case {text}").first.text_content() == f"Case {text}"
    assert page.locator("[name=shape] option").nth(1).text_content() == f"Case {text}"
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    failed = opened(f"error {{{text}}}", status=1)
    assert text in failed.get_by_role("alert").text_content() and failed.locator("#planted").count() == 0


def test_the_page_fits_the_paper_and_prints_no_controls(opened):
    page = opened((EXAMPLES / "space_frame.tcl").read_text() + f"puts {'long' * 200}")
    page.set_viewport_size({"width": PAPER, "height": 1000})
    page.get_by_role("heading", name="Script", exact=True).click()
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") == PAPER
    assert [page.locator(part).is_visible() for part in ("nav", "canvas", "#script", "#output")] == [0, 0, 0, 1]
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) > 3


def test_without_javascript_on_a_phone_the_results_are_still_there(opened):
    page = opened((EXAMPLES / "space_truss.tcl").read_text(), javascript=False)
    page.set_viewport_size({"width": 380, "height": 700})
    assert column(page.get_by_role("table", name="Bar forces"), 4)[0].rstrip("*") == "-20"
    assert page.locator("figure").first.is_visible() and not page.locator("canvas").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 380


def test_a_setting_that_names_no_program_is_said_and_not_passed_over(monkeypatch):
    monkeypatch.setenv(chromium.SETTING, "no-such-browser")
    assert chromium.main() == chromium.MISSING


def test_installers_are_tried_until_there_is_a_browser(tmp_path, monkeypatch):
    made = [[sys.executable, "-c", f"open({str(tmp_path / name)!r}, 'w')"] for name in ("first", "browser", "third")]
    monkeypatch.delenv(chromium.SETTING, raising=False)
    monkeypatch.setattr(chromium, "find", (tmp_path / "browser").exists)
    monkeypatch.setattr(chromium, "installers", lambda: [[command] for command in made])
    assert chromium.main() == 0
    assert {path.name for path in tmp_path.iterdir()} == {"first", "browser"}


def test_the_view_paints_the_contours_of_shells(opened):
    page = opened("""model basic -ndm 3 -ndf 6; section ElasticMembranePlateSection 1 3e7 0 0.1
        block2D 4 1 1 1 ShellMITC4 1 {1 0 0 0  2 4 0 0  3 4 1 0  4 0 1 0}; fixX 0 1 1 1 1 1 1
        foreach n {5 10} {load $n 0 0 -1 0 0 0}; analyze""")
    assert page.get_by_label("Contours").is_hidden()
    page.get_by_label("Shape").select_option("Deformed")
    seen = {drawing(page)}
    for name in ("None", "Moment Mxx"):
        page.get_by_label("Contours").select_option(name)
        seen.add(drawing(page))
    page.get_by_label("Smooth").uncheck()
    assert len({*seen, drawing(page)}) == 4
    offered = json.loads(page.locator(".viewer script").text_content())["shapes"][0]["colourings"]
    moment = next(each for each in offered if each["name"] == "Moment Mxx")
    levels, places = [float(level) for level in moment["levels"]], np.array(moment["values"][4::5]) / moment["parts"]
    assert np.interp(places, range(len(levels)), levels) == pytest.approx([7, 5, 3, 1], abs=0.06)


def test_a_mode_and_a_time_history_of_a_plane_model_play(opened):
    page = opened("""
        model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 3; fix 1 fixed; mass 2 1 0 0
        element frame 1 1 2 -E 900 -A 1 -I 1; eigen 1
        pattern Plain 1 Constant {load 2 1 0 0}; analysis Transient; analyze 300 0.002
    """)
    scene = json.loads(page.locator(".viewer script").text_content())
    history = next(shape for shape in scene["shapes"] if "frames" in shape)
    # The post is 3 high, which is 2 in the view, and its stiffness is 100.
    sway = np.array(history["frames"])[:, 3] * 1.5 / history["scale"]
    assert sway == pytest.approx(0.01 * (1 - np.cos(10 * np.array(history["times"]))), abs=2e-4)
    for name in ("Mode 1", "Time history"):
        page.get_by_label("Shape").select_option(name)
        still = drawing(page)
        assert drawing(page) == still
        page.get_by_label("Play").check()
        assert any(drawing(page) != still for _ in range(100))
        page.get_by_label("Play").uncheck()
