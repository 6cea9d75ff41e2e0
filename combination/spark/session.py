"""The command's SparkSession."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pyspark
from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from rif.errors import Fault, InputError

_LONGEST = 500  # characters of Spark's own message


def is_local(master: str) -> bool:
    """Whether a Spark master URL means this machine."""
    return re.fullmatch(r"local(-cluster)?(\[.*\])?", master) is not None


@contextmanager
def session(master: str) -> Iterator[SparkSession]:
    """The process's SparkSession, or a new one that ends here. Its failures are `InputError`s."""
    try:
        if active := _active():
            yield active
        else:
            with _started(master) as spark:
                yield spark
    except (Py4JError, PySparkException) as error:
        raise InputError(Fault("spark", f"Spark failed: {_cause(error)}")) from None


def _active() -> SparkSession | None:
    with suppress(PySparkException):
        return SparkSession.active()
    return None


def _started(master: str) -> SparkSession:
    if not (os.environ.get("JAVA_HOME") or shutil.which("java")):
        hint = "install Java 17 or later, on Debian by: apt-get install default-jre-headless"
        raise InputError(Fault("missing-java", "Spark needs Java", hint=hint))
    builder = SparkSession.builder.master(master).appName("rif closure")
    builder = builder.config("spark.ui.showConsoleProgress", "false")
    builder = builder.config("spark.python.sql.dataFrameDebugging.enabled", "false")
    builder = builder.config("spark.sql.ui.retainedExecutions", "10")  # the plans are large
    if is_local(master):
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        # The workers of local-cluster look for these.
        os.environ.setdefault("SPARK_HOME", str(Path(pyspark.__file__).parent))
        os.environ.setdefault("SPARK_SCALA_VERSION", "2.13")
        builder = builder.config("spark.ui.enabled", "false")
        builder = builder.config("spark.driver.host", "127.0.0.1")
        builder = builder.config("spark.sql.shuffle.partitions", str(4 * (os.cpu_count() or 1)))
    return builder.config("spark.log.level", "ERROR").getOrCreate()


def _cause(error: Exception) -> str:
    lines = [line.strip(": ") for line in str(error).splitlines() if not line.startswith("\t")]
    causes = [line for line in lines if re.search(r"\w(Exception|Error)\b", line)]
    return (causes[-1] if causes else lines[0] if lines else type(error).__name__)[:_LONGEST]
