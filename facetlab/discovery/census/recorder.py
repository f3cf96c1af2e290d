"""Writing to a census: one transaction an instance, so that each is there whole or not at all."""

import json
import os
import sqlite3
from contextlib import suppress
from dataclasses import asdict

from facetlab.core.model import Model
from facetlab.discovery.census import schema
from facetlab.discovery.census.database import Census, Totals
from facetlab.discovery.census.keys import Key
from facetlab.discovery.census.task import Allowance, Summary
from facetlab.errors import InputError
from facetlab.wording import listed

_KEY = ", ".join(Key._fields)
_IS_KEY = f"({_KEY}) = (?, ?, ?, ?, ?)"
_COPIED = ("reason", "points", "dimension", "facets", "orbits", "unexplained", "undecided")

# The limits whose raising may get an instance further than last time.
_BLAMED = {
    "done": ("budget",),
    "time": ("seconds",),
    "memory": ("memory",),
    "size": ("max_points", "max_variables"),
}


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


class Recorder(Census):
    """A census file during one run. The instances that the run has met are kept on disk too."""

    def __init__(
        self, path: str | os.PathLike[str], model: Model, covers: str, allowance: Allowance
    ) -> None:
        self.path, self.model, self._covers = path, model.name, covers
        self.families = tuple(family.name for family in model.families)
        self._allowance, self._limits = allowance, _compact(asdict(allowance))
        self._connection = schema.connect(path, write=True)
        try:
            with schema.explained(path):
                self._begin()
        except BaseException:
            self.close()
            raise

    def _begin(self) -> None:
        run = self._connection.execute
        with schema.transaction(self._connection):
            run("INSERT OR IGNORE INTO models VALUES (?, ?)", (self.model, _compact(self.families)))
            (text,) = run("SELECT families FROM models WHERE name = ?", (self.model,)).fetchone()
            if tuple(json.loads(text)) != self.families:
                raise InputError(
                    f"{self.path} counts {self.model} by other families "
                    f"({listed(json.loads(text))}); give --db a new file."
                )
            run("INSERT OR REPLACE INTO sweeps VALUES (?, ?, 0)", (self.model, self._covers))
        run("PRAGMA temp_store = FILE")
        run(f"CREATE TEMP TABLE met ({_KEY}, PRIMARY KEY ({_KEY})) WITHOUT ROWID")
        run("PRAGMA temp.journal_mode = MEMORY")

    def is_due(self, key: Key) -> bool:
        """Count an instance in this run, and say whether it still has to be computed."""
        run = self._connection.execute
        with schema.explained(self.path):
            if not run("INSERT OR IGNORE INTO met VALUES (?, ?, ?, ?, ?)", key).rowcount:
                return False
            query = f"SELECT status, undecided, limits FROM instances WHERE {_IS_KEY}"
            found = run(query, key).fetchall()
        if not found:
            return True
        status, undecided, limits = found[0]
        if status == "done" and not undecided:
            return False
        earlier = json.loads(limits)
        # Without a limit of ours to blame, the fault may have been the machine's.
        if status == "failed" or (status == "memory" and earlier["memory"] is None):
            return True
        return self._allowance.exceeds(earlier, *_BLAMED[status])

    def record(self, key: Key, graph_class: str, summary: Summary) -> None:
        """Store what `survey` returned, in place of any worse outcome for the instance."""
        largest, row = summary.get("largest"), summary.get("largest_row")
        columns = key._asdict() | {name: summary.get(name) for name in _COPIED}
        columns |= {
            "graph_class": graph_class,
            "status": summary["status"],
            "limits": self._limits,
            "largest": str(largest) if largest and largest >= 2**63 else largest,
            "largest_row": _compact(row) if row else None,
            "largest_under": summary.get("largest_under"),
        }
        run, many = self._connection.execute, self._connection.executemany
        with schema.explained(self.path), schema.transaction(self._connection):
            worse = "status != 'done' OR undecided >= ?"
            run(
                f"DELETE FROM instances WHERE {_IS_KEY} AND ({worse})", (*key, columns["undecided"])
            )
            added = run(
                f"INSERT INTO instances ({', '.join(columns)}) "
                f"VALUES ({', '.join('?' * len(columns))}) ON CONFLICT DO NOTHING",
                tuple(columns.values()),
            )
            if added.rowcount:
                number = added.lastrowid
                counts = summary.get("counts", {}).items()
                many("INSERT INTO counts VALUES (?, ?, ?)", [(number, *pair) for pair in counts])
                flagged = enumerate(summary.get("flagged", ()))
                many(
                    "INSERT INTO orbits VALUES (?, ?, ?, ?, ?)",
                    [(number, at, status, size, _compact(a)) for at, (status, size, a) in flagged],
                )

    def finish(self) -> list[Totals]:
        """Note that the run reached its end, and return the totals of its own instances."""
        with schema.explained(self.path):
            self._connection.execute(
                "UPDATE sweeps SET finished = 1 WHERE (model, range) = (?, ?)",
                (self.model, self._covers),
            )
        return self._totals(f"({_KEY}) IN (SELECT * FROM met)", ())

    def close(self) -> None:
        """Fold the log back in, so that one file remains which read-only media can serve."""
        # With a reader still there or no room left, the log stays, and the next run takes it up.
        with suppress(sqlite3.Error):
            self._connection.execute("PRAGMA busy_timeout = 0")
            self._connection.execute("PRAGMA main.journal_mode = DELETE")
        super().close()
