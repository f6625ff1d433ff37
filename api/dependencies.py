"""What a route can ask for: the database and the settings."""

from typing import Annotated, cast

from fastapi import Depends, Request

from gradebook.database import Database
from gradebook.settings import Settings

# These are coroutines because FastAPI would send a plain function to a thread and back.


async def _database(request: Request) -> Database:
    return cast(Database, request.app.state.db)


async def _settings(request: Request) -> Settings:
    return cast(Settings, request.app.state.settings)


Db = Annotated[Database, Depends(_database)]
Config = Annotated[Settings, Depends(_settings)]
