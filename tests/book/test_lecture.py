"""What a lecturer does with the built book: link to a picture, present it, search, download."""

import functools
import http.server
import json
import threading
from urllib.parse import quote

import pytest

from benchmarks.browser import ROOT, open_page, wait_for_page

CHAPTER = "notebooks/08_eigenvalue_bounds"
EXPLORER = ".kl-explorer:has([data-name=omega]):has([data-name=gamma])"
PICTURE = """async figure => {
    while (figure.ariaBusy == "true") await new Promise(requestAnimationFrame);
    return [...figure.querySelectorAll(".kl-mark")].map(mark => mark.getAttribute("d"));
}"""


@pytest.fixture(params=["disk", "http"])
def site(request, built):
    if request.param == "disk":
        yield built.as_uri()
        return
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=built)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def visit(page, address):
    page.goto("about:blank")
    page.goto(address)
    wait_for_page(page)


def settings(figure):
    return figure.locator(".kl-value").all_inner_texts()


def test_the_address_opens_the_same_picture_and_ignores_nonsense(site, page):
    faults, requests = [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: requests.append(request.url))
    visit(page, f"{site}/{CHAPTER}.html")
    assert not [address for address in requests if "_explorers" in address]
    figure = page.locator(EXPLORER)
    name, start = figure.get_attribute("id"), (settings(figure), figure.evaluate(PICTURE))
    figure.locator("[data-name=omega] input").press("End")
    figure.locator("[data-name=gamma] input").press("End")
    page.wait_for_function("location.search.includes('gamma')")
    moved = settings(figure), figure.evaluate(PICTURE)
    assert moved[1] != start[1]

    visit(page, page.url)
    assert (settings(figure), figure.evaluate(PICTURE)) == moved
    page.wait_for_function(
        "id => Math.abs(document.getElementById(id).getBoundingClientRect().top) < 200", arg=name
    )
    figure.get_by_role("button", name="Reset").click()
    assert figure.evaluate(PICTURE) == start[1]
    page.wait_for_function("!location.search")

    nonsense = f"{name}.omega=7&{name}.ell=&{name}.rho=NaN&{name}.gamma=%E0<b>&{name}.x=1&=&y"
    visit(page, f"{site}/{CHAPTER}.html?{nonsense}#explorer-99")
    assert (settings(figure), figure.evaluate(PICTURE)) == start
    assert faults == []


@pytest.mark.parametrize("site", ["http"], indirect=True)
def test_a_state_that_cannot_be_loaded_says_so_and_is_tried_again(site, page, without_maths):
    visit(page, f"{site}/{CHAPTER}.html")
    figure = page.locator(EXPLORER)
    page.route("**/_explorers/**", lambda route: route.abort())
    figure.locator("[data-name=omega] input").press("End")
    assert not any(figure.evaluate(PICTURE))
    assert "could not be loaded" in figure.locator(".kl-readout").inner_text()
    page.unroute("**/_explorers/**")
    figure.locator("[data-name=omega] input").press("ArrowLeft")
    assert any(figure.evaluate(PICTURE))


def test_present_is_driven_by_the_keyboard(built, page):
    open_page(page, built / f"{CHAPTER}.html")
    figure = page.locator(EXPLORER)
    start = settings(figure)
    figure.get_by_role("button", name="Present").press("Enter")
    page.wait_for_function("document.fullscreenElement")
    for key in ["PageDown", "ArrowDown", "End", "ArrowLeft"]:
        page.keyboard.press(key)
    changed = [one != other for one, other in zip(settings(figure), start, strict=True)]
    assert changed[:3] == [True, True, False]
    assert CHAPTER in page.url
    page.keyboard.press("p")
    assert not figure.locator(".kl-panels").is_visible()
    page.keyboard.press("r")
    assert settings(figure) == start
    page.keyboard.press("Escape")
    page.wait_for_function("!document.fullscreenElement && !document.querySelector('.kl-dialog')")
    assert figure.locator(".kl-panels").is_visible()
    assert page.evaluate("document.activeElement.textContent") == "Present"


@pytest.mark.parametrize(
    ("query", "place"),
    [
        ("Theorem 6.3", "06_right_preconditioning.html#theorem-6-3"),
        ("Exercise 7.2", "07_nr_ssor.html#exercise-7-2"),
        (" thm. 6.3", "06_right_preconditioning.html#theorem-6-3"),
        ("solution 7.2", "07_nr_ssor.html#solution-7-2"),
    ],
)
def test_a_search_for_a_numbered_box_gives_it_first(built, page, without_maths, query, place):
    page.goto(f"{(built / 'search.html').as_uri()}?q={quote(query)}")
    page.locator("#search-results li a").first.click()
    page.wait_for_url(f"**/{place}")
    assert page.locator(":target").count() == 1


def test_the_download_button_saves_the_notebook(site, page, without_maths):
    visit(page, f"{site}/{CHAPTER}.html")
    page.get_by_label("Download this page").hover()
    with page.expect_download() as download:
        page.locator(".btn-download-source-button").click()
    assert download.value.suggested_filename == "08_eigenvalue_bounds.ipynb"
    saved = json.loads(download.value.path().read_bytes())
    assert saved == json.loads((ROOT / f"{CHAPTER}.ipynb").read_bytes())
