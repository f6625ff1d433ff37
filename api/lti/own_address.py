"""Heatgrade's addresses, as an LMS must know them."""

from typing import Annotated

from fastapi import Depends

from api.dependencies import Config
from lms.lti.tool import Tool


async def _tool(settings: Config) -> Tool:
    return Tool(settings.public_url)


ThisTool = Annotated[Tool, Depends(_tool)]
