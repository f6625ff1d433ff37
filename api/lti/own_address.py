"""Heatgrade's addresses, as an LMS must know them."""

from typing import Annotated

from fastapi import Depends, Request

from api.dependencies import Config
from lms.lti.tool import Tool


async def _tool(request: Request, settings: Config) -> Tool:
    return Tool(settings.public_url or str(request.base_url).rstrip("/"))


ThisTool = Annotated[Tool, Depends(_tool)]
