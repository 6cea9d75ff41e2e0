"""A folder that all executors reach. Tables that are saved there outlive any executor."""

from itertools import count
from typing import Any, Self
from uuid import uuid4

from pyspark.sql import DataFrame, SparkSession

_CONSTRAINTS = "spark.sql.constraintPropagation.enabled"


class HadoopPath:
    """A path in any file system that Spark knows."""

    def __init__(self, spark: SparkSession, path: str) -> None:
        self._spark = spark
        context: Any = spark.sparkContext
        given = context._jvm.org.apache.hadoop.fs.Path(path)
        self._files = given.getFileSystem(context._jsc.hadoopConfiguration())
        self._path = self._files.makeQualified(given)

    def __str__(self) -> str:
        return str(self._path.toString())

    @property
    def glob(self) -> str:
        """The path with wildcards escaped, since Spark reads a path as a glob pattern."""
        return "".join(f"\\{c}" if c in "\\*?[]{}" else c for c in str(self))

    def __truediv__(self, name: str) -> "HadoopPath":
        return HadoopPath(self._spark, f"{self}/{name}")

    def exists(self) -> bool:
        """Whether a file or folder is at this path."""
        return bool(self._files.exists(self._path))

    def remove(self) -> None:
        """Delete the file or folder, with all that is in it."""
        self._files.delete(self._path, True)

    def move(self, target: "HadoopPath") -> bool:
        """Rename to `target` unless that exists. Returns whether it succeeded."""
        return not target.exists() and bool(self._files.rename(self._path, target._path))


class Workspace:
    """A temporary folder for the tables of one run.

    Its name begins with `start`. It is removed on leaving.

    Meanwhile Spark infers no constraints. The plans have none of use, and the search takes time.
    """

    def __init__(self, spark: SparkSession, start: str) -> None:
        self.spark = spark
        self._folder = HadoopPath(spark, f"{start}-{uuid4().hex[:12]}")
        self._numbers = count()

    def __enter__(self) -> Self:
        self._setting = self.spark.conf.get(_CONSTRAINTS)
        self.spark.conf.set(_CONSTRAINTS, "false")
        return self

    def __exit__(self, *_: object) -> None:
        self.spark.conf.set(_CONSTRAINTS, self._setting)
        self._folder.remove()

    def new_path(self) -> HadoopPath:
        """An unused path in the folder."""
        return self._folder / str(next(self._numbers))

    def write(self, frame: DataFrame) -> HadoopPath:
        """Write the frame as Parquet, and return its path."""
        frame.write.parquet(str(path := self.new_path()))
        return path

    def read(self, like: DataFrame, *paths: HadoopPath) -> DataFrame:
        """Read saved tables that have the schema of `like`."""
        return self.spark.read.schema(like.schema).parquet(*(path.glob for path in paths))

    def save(self, frame: DataFrame) -> DataFrame:
        """The same rows, with no lineage."""
        return self.read(frame, self.write(frame))
