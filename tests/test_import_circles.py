"""No module imports itself by way of others. Imports in functions and for typing count too."""

from graphlib import TopologicalSorter

import grimp


def test_there_is_no_import_circle():
    graph = grimp.build_graph("rif", "embedding", "combination", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "combination.premises.lint" in imports["combination.problem"]  # only inside methods
    assert "rif.engine.chainer" in imports["rif.reasoning.monitor"]  # only for typing
    TopologicalSorter(imports).prepare()  # its CycleError lists the modules of a circle
