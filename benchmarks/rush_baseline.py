"""The baseline: a bare FastAPI route that commits one row to the service's own database.

It borrows the service's connection pool, so it is just as durable, and its row commits itself.
"""

import sys

import uvicorn
from fastapi import FastAPI
from pydantic import BaseModel
from sqlalchemy import Column, Integer, MetaData, Table, Text

from gradebook.database import Database
from gradebook.settings import load_settings

db = Database(load_settings().database)
rows = Table("baseline", MetaData(), Column("id", Integer, primary_key=True), Column("body", Text))
insert = rows.insert().returning(rows.c.id)
app = FastAPI()


class Submission(BaseModel):
    student: str
    answers: dict[str, str]


@app.post("/rows", status_code=202)
def add_row(submission: Submission) -> dict[str, int]:
    with db.write_one() as connection:
        return {"id": connection.scalar(insert, {"body": submission.model_dump_json()})}


@app.get("/healthz")
def alive() -> bool:
    return True


if __name__ == "__main__":
    with db.write() as connection:
        rows.create(connection, checkfirst=True)
    uvicorn.run(app, host="127.0.0.1", port=int(sys.argv[1]), log_level="warning")
