import nbformat
from nbclient import NotebookClient

from materials import EXAMPLES


def test_the_example_is_stored_clean_and_runs(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)  # commands that ran in this process set it
    notebook = nbformat.read(EXAMPLES / "silencer.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in code for output in cell.outputs]
    assert sum("image/png" in each for each in shown) == 2
    assert any("<Design of 12 cells" in each.get("text/plain", "") for each in shown)
