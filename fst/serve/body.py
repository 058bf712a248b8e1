"""Reading the JSON object of a request, within limits."""

import json
import re
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request

from ..errors import FstError

_MOST_BYTES = 64 * 1024
_MOST_CHARACTERS = 4000


async def read_fields(request: Request) -> dict[str, Any]:
    # Counted as it arrives, since a chunked body declares no length.
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > _MOST_BYTES:
                raise HTTPException(413, f"the body is larger than {_MOST_BYTES:,} bytes")
    except ClientDisconnect:
        raise FstError("the body was cut short") from None
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise FstError(f"the body is not JSON: {error}") from None
    if not isinstance(fields, dict):
        raise FstError('the body must be a JSON object, such as {"text": "…"}')
    return fields


def take_string(fields: dict[str, Any], key: str, most: int = _MOST_CHARACTERS) -> str:
    """Removes the field, so that only options are left in the end."""
    value = fields.pop(key, None)
    if not isinstance(value, str):
        raise FstError(f"the body needs {key!r}, a string")
    if len(value) > most:
        raise HTTPException(
            413, f"the {key} has {len(value):,} characters, and the limit here is {most:,}"
        )
    if half := re.search("[\ud800-\udfff]", value):
        raise FstError(f"the {key} has half a surrogate pair at character {half.end()}")
    return value
