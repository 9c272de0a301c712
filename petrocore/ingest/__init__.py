"""A well's files, read into standard tables in measured depth, with its position and datum settled."""

from petrocore.ingest._well import IngestedWell, assemble_well, ingest_well

__all__ = ["IngestedWell", "assemble_well", "ingest_well"]
