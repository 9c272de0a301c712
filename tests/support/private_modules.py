"""An import-linter contract: a package is reached through its __init__, never through its _modules."""

from importlinter import Contract, ContractCheck, output


def _owner(module):
    """The package that a private module belongs to; None for a module that is not private."""
    parts = module.split(".")
    private = [place for place, part in enumerate(parts) if part.startswith("_")]
    return ".".join(parts[: private[-1]]) if private else None


class PrivateModules(Contract):
    def check(self, graph, verbose):
        ours = [module for module in graph.modules if module.partition(".")[0] in self.session_options["root_packages"]]
        trespasses = [
            (importer, module)
            for module in ours
            if _owner(module)
            for importer in graph.find_modules_that_directly_import(module)
            if not f"{importer}.".startswith(f"{_owner(module)}.")
        ]
        return ContractCheck(kept=not trespasses, metadata={"trespasses": sorted(trespasses)})

    def render_broken_contract(self, check):
        for importer, module in check.metadata["trespasses"]:
            output.print_error(f"{importer} imports {module}. Import it from {_owner(module)}.")
