"""A few requests at a time for the problem page, which is where a deadline rush lands.

Threads share one interpreter. Forty at once spend a quarter of their time handing it over, and
leave little of it to the grader.
"""

from collections.abc import AsyncIterator
from datetime import datetime
from typing import Annotated

from fastapi import Depends, Request

from api.pages.forms import Posted
from gradebook import clock

AT_ONCE = 4


async def _in_turn(request: Request, _: Posted) -> AsyncIterator[datetime]:
    # The form has been read by now, so a slow sender holds nobody up.
    received_at = clock.now()
    async with request.app.state.turns:
        yield received_at


IN_TURN = Depends(_in_turn, scope="function")
#: When the request had arrived whole. Waiting for its turn makes nobody late.
ReceivedAt = Annotated[datetime, IN_TURN]
