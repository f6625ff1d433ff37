"""The folder that `generate --out` writes: all that is needed to hand out and to mark."""

import re
from collections.abc import Iterator
from pathlib import Path

from heatgrade.homework import Part
from heatgrade.output import with_progress
from heatgrade.submissions.answer_sheet import answer_tables
from heatgrade.submissions.sheet_columns import fixed_columns
from heatgrade.submissions.sheet_layout import sheet_rows
from heatgrade.submissions.sources import TEMPLATES_FOLDER
from lms.paper import Paper, key_html, paper_html
from lms.roster import RosterEntry
from lms.sheets import Cell, SheetError, write_sheet, write_workbook

Sheets = dict[str, list[list[Cell]]]


def write_folder(
    folder: Path,
    title: str,
    parts: list[Part],
    papers: list[Paper],
    format: str,
    rubric: Path | None,
) -> list[tuple[Path, str]]:
    """Returns each path with what it is for."""
    rubric_copy = f"rubric{rubric.suffix.lower()}" if rubric else ""
    blank, key = (_sheets(parts, papers, rubric_copy, key=key) for key in (False, True))
    _refuse_to_lose_work(folder, blank)
    (folder / "students").mkdir(parents=True, exist_ok=True)
    (folder / TEMPLATES_FOLDER).mkdir(exist_ok=True)
    for part in parts:
        copy = folder / TEMPLATES_FOLDER / f"{part.template.id}.toml"
        copy.write_bytes(part.template.text.encode())
    if rubric:
        (folder / rubric_copy).write_bytes(rubric.read_bytes())
    named = zip(_file_names(papers), papers, strict=True)
    for name, paper in with_progress(named, "Writing", len(papers)):
        (folder / "students" / name).write_text(paper_html(title, [paper]), "utf-8")
    (folder / "problems.html").write_text(paper_html(title, papers), "utf-8")
    (folder / "key.html").write_text(key_html(title, papers), "utf-8")
    return [
        (folder / "problems.html", "every student's problems, to print"),
        (folder / "students", "the same, in a file for each student"),
        *((path, "to type answers into") for path in _write(folder / "answers", blank, format)),
        (folder / "key.html", "the key and marking scheme, to print"),
        *((path, "the key as an answer sheet") for path in _write(folder / "key", key, format)),
        (folder / TEMPLATES_FOLDER, "the templates as dealt; keep it beside the answer sheet"),
    ]


def _sheets(parts: list[Part], papers: list[Paper], rubric: str, *, key: bool) -> Sheets:
    return {
        part.template.id: sheet_rows(
            [(RosterEntry(paper.student, paper.name), paper.problems[index]) for paper in papers],
            part.pins,
            rubric,
            key=key,
        )
        for index, part in enumerate(parts)
    }


def _write(stem: Path, sheets: Sheets, format: str) -> list[Path]:
    if format == "xlsx":
        with stem.with_suffix(".xlsx").open("wb") as stream:
            write_workbook(stream, sheets)
        return [stem.with_suffix(".xlsx")]
    paths = [Path(f"{stem}-{each}.csv" if len(sheets) > 1 else f"{stem}.csv") for each in sheets]
    for path, rows in zip(paths, sheets.values(), strict=True):
        write_sheet(path, rows)
    return paths


def _file_names(papers: list[Paper]) -> Iterator[str]:
    """Safe on every file system, and distinct on those that ignore case."""
    taken: set[str] = set()
    for paper in papers:
        stem = re.sub(r"[^A-Za-z0-9@_.-]+", "_", paper.student)[:80].lstrip(".-") or "student"
        while stem.casefold() in taken or re.match(
            r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", stem, re.I
        ):
            stem = "_" + stem if len(stem) < 90 else f"student-{len(taken)}"
        taken.add(stem.casefold())
        yield f"{stem}.html"


def _refuse_to_lose_work(folder: Path, sheets: Sheets) -> None:
    """Dealing again may add students. It may not erase answers or the record of a printed paper."""
    checks = {row[-1] for rows in sheets.values() for row in rows}
    for path in (*folder.glob("answers*.csv"), *folder.glob("answers*.xlsx")):
        with path.open("rb") as stream:
            for table in answer_tables(stream, str(path)):
                fixed = fixed_columns(table)
                for row in table.rows:
                    if row.fault or any(
                        c for i, c in enumerate(row.cells) if i not in fixed.values()
                    ):
                        cause = "holds typed answers"
                    elif "check" not in fixed or row.cells[fixed["check"]] not in checks:
                        cause = "records a variant that this deal does not have"
                    else:
                        continue
                    raise SheetError(
                        f"{table.place(row)} {cause}. Give another folder, or move that file away"
                    )
