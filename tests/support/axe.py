"""Checks a page in the browser with axe-core."""


def serious_findings(page):
    """Returns a line for each element with a serious or critical fault."""
    from axe_playwright_python.sync_playwright import Axe

    return [
        f"{fault['id']}: {node['html'][:200]}"
        for fault in Axe().run(page).response["violations"]
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]
