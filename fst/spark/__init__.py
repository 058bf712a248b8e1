"""Rules and analysers as functions on the columns of Spark DataFrames. See docs/spark.md."""

from importlib.util import find_spec

if not (find_spec("pyspark") and find_spec("pyarrow")):
    raise ModuleNotFoundError("fst.spark needs the extra `spark`: pip install '.[spark]'")

from .function import column_function

__all__ = ["column_function"]
