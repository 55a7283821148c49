"""Every engine gives the same fingerprints."""

import math

import coincide
import dask.dataframe as dd
import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from coincide import Fingerprint
from dask.distributed import Client, LocalCluster

TABLE = pa.table(
    {
        "donor": ["a", "a", "a", "a", "b", "b", None, "b", "c"],
        "v gene": ["V1", "V1", "V2", "V1", "V1", None, "V2", "V1", None],
        "n": [1, 1, 1, 2, 1, 1, 1, 1, 1],
        "level": [0.5, 0.5, 1.5, math.nan, None, 0.5, 1.5, 0.5, 0.5],
        "reads": pa.array([100, 100, 3, 0, None, 5, 2, 7, 1], pa.int8()),
        "huge": [2**62 + 1] * 9,
    }
)


@pytest.fixture(
    scope="module",
    params=["pandas", "polars", "duckdb", "dask", pytest.param("spark", marks=pytest.mark.spark)],
)
def frame(request, tmp_path_factory):
    path = str(tmp_path_factory.mktemp("frames") / "table.parquet")
    pq.write_table(TABLE, path, row_group_size=3)
    if request.param == "dask":
        local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=2, **local) as cluster, Client(cluster):
            yield dd.read_parquet(path, split_row_groups=True)
    elif request.param == "spark":
        from pyspark.sql import SparkSession

        builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
        builder = builder.config("spark.driver.host", "127.0.0.1")
        with builder.config("spark.sql.shuffle.partitions", "2").getOrCreate() as spark:
            yield spark.read.parquet(path)
    else:
        readers = {"polars": pl.scan_parquet, "duckdb": duckdb.read_parquet}
        yield readers[request.param](path) if request.param in readers else TABLE.to_pandas()


@pytest.mark.parametrize(
    ("columns", "count", "expected", "skipped"),
    [
        ("v gene", None, {2: 1, 5: 1}, 2),
        (["v gene", "n"], None, {1: 1, 2: 1, 4: 1}, 2),
        ("level", None, {2: 1, 5: 1}, 2),
        ("v gene", "reads", {5: 1, 207: 1}, 3),
    ],
)
def test_rows_with_a_null_or_nan_are_skipped(frame, columns, count, expected, skipped):
    with pytest.warns(coincide.DataWarning, match=f"skipped {skipped} rows"):
        assert Fingerprint.from_frame(frame, columns, count).to_dict() == expected


def test_each_group_gets_its_own_fingerprint(frame):
    with pytest.warns(coincide.DataWarning, match="skipped 3 rows"):
        groups = Fingerprint.from_frame_by(frame, "v gene", by="donor")
    assert [(k, v.to_dict()) for k, v in groups.items()] == [
        ("a", {1: 1, 3: 1}),
        ("b", {2: 1}),
        ("c", {}),
    ]
    assert list(Fingerprint.from_frame_by(frame, "huge", by=["n"])) == [(1,), (2,)]


@pytest.mark.parametrize(
    ("count", "message"),
    [("level", "fractional"), ("huge", "more than|overflow|OVERFLOW"), ("size", "no column")],
)
def test_bad_counts_are_refused(frame, count, message):
    with pytest.raises(Exception, match=message):
        Fingerprint.from_frame(frame, "n", count)


def test_clusters_are_summed_up_in_the_engine(frame):
    with pytest.warns(coincide.DataWarning, match="skipped 4 rows"):
        found = coincide.entropy(Fingerprint.from_frame(frame, "v gene", "reads", clusters="donor"))
    expected = coincide.entropy(counts=[[200, 3], [7, 0]], clusters="rows")
    assert found.interval() == pytest.approx(expected.interval())
    assert (found.n, found.effective_draws) == (210, expected.effective_draws)


@pytest.mark.filterwarnings("ignore::coincide.DataWarning")
def test_the_information_is_that_of_the_cells(frame):
    found = coincide.mutual_information("donor", "v gene", data=frame, counts="reads")
    expected = coincide.mutual_information(counts=[[200, 3], [7, 0]])
    assert (found.n, found.value) == (210, pytest.approx(expected.value))
    rows = coincide.mutual_information("donor", "v gene", data=frame, estimator="ml")
    assert rows.value == pytest.approx(
        coincide.mutual_information(counts=[[3, 1], [2, 0]], estimator="ml").value
    )


@pytest.mark.filterwarnings("ignore::coincide.DataWarning")
def test_groups_are_compared_by_their_states(frame):
    found = coincide.compare(frame, columns="v gene", by="donor", counts="reads")
    expected = coincide.compare(counts={"a": {"V1": 200, "V2": 3}, "b": {"V1": 7}})
    assert found.select(sample="a", other="b").to_dict() == expected.to_dict()
