"""The teaching guide's recipe, on a real JupyterHub on loopback."""

import os
import re
import secrets
import shutil
import sys

from benchmarks.browser import free_port, move_slider, run_notebook, serving
from tests.book.conftest import unavailable
from tests.notebooks.chapters import ROOT

CHAPTER = "krylov/notebooks/02_range_symmetry.ipynb"
# What the guide leaves to the hub's owner: who the users are, and where it listens.
SITE = """
c.JupyterHub.bind_url = "http://127.0.0.1:{port}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{hub}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{proxy}"
c.JupyterHub.log_level = "WARN"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = "{password}"
c.Authenticator.allow_all = True
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = "{folder}/{{username}}"
c.Spawner.http_timeout = 90
c.LocalProcessSpawner.interrupt_timeout = c.LocalProcessSpawner.term_timeout = 2
c.Spawner.args = [
    "--allow-root",
    "--log-level=WARN",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
"""
NOTEBOOK = "jupyterapp.shell.currentWidget"


def test_two_users_work_in_their_own_copies_and_find_them_after_a_restart(browser, tmp_path):
    if not shutil.which("configurable-http-proxy"):
        unavailable("JupyterHub needs npm's configurable-http-proxy on the PATH.")
    guide = (ROOT / "book" / "teaching_guide.md").read_text(encoding="utf-8")
    [recipe] = re.findall(r"^```python\n(.*?)^```", guide, re.M | re.S)
    port, password = free_port(), secrets.token_hex(8)
    site = SITE.format(
        port=port, hub=free_port(), proxy=free_port(), password=password, folder=tmp_path
    )
    (tmp_path / "jupyterhub_config.py").write_text(recipe + site, encoding="utf-8")
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}}

    def log_in(page, user):
        page.set_default_timeout(180_000)
        for _ in range(120):  # The proxy answers before the hub does.
            if page.goto(f"http://127.0.0.1:{port}/hub/login").ok:
                break
            page.wait_for_timeout(500)
        page.fill("[name=username]", user)
        page.fill("[name=password]", password)
        page.click("[type=submit]")
        page.wait_for_function(f"window.{NOTEBOOK.replace('.', '?.')}?.content?.widgets?.length")
        return f"http://127.0.0.1:{port}/user/{user}/lab/tree/{CHAPTER}?reset"

    with serving([sys.executable, "-m", "jupyterhub"], port, **options):
        for user in "first", "second":
            with browser.new_page() as page:
                run_notebook(page, log_in(page, user))
                assert move_slider(page.locator(".noUi-handle").first) is not None
                assert "Solution 2.1" not in page.evaluate(f"{NOTEBOOK}.model.toString()")
                page.evaluate(
                    f"""async text => {{
                        {NOTEBOOK}.model.sharedModel.addCell({{cell_type: "code", source: text}});
                        await {NOTEBOOK}.context.save();
                        await {NOTEBOOK}.sessionContext.shutdown();
                    }}""",
                    f"# the work of {user}",
                )

    with serving([sys.executable, "-m", "jupyterhub"], port, **options):
        for user in "first", "second":
            with browser.new_page() as page:
                page.goto(log_in(page, user))
                page.wait_for_function(
                    f"window.{NOTEBOOK.replace('.', '?.')}?.context?.path == '{CHAPTER}'"
                )
                page.evaluate(f"{NOTEBOOK}.context.ready")
                text = page.evaluate(f"{NOTEBOOK}.model.toString()")
                assert re.findall(r"the work of (\w+)", text) == [user]
