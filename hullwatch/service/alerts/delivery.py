"""Sends what is in the outbox. A message may arrive twice, but always under one id."""

import hmac
import logging
import time

from pydantic import BaseModel

from hullwatch.service.alerts.raising import Message
from hullwatch.service.alerts.settings import Target, load_targets
from hullwatch.storage import queries
from hullwatch.storage.store import Store

_FIRST_WAIT, _LONGEST_WAIT = 5.0, 3600.0
_TIMEOUT = 10.0

log = logging.getLogger(__name__)


class Undelivered(BaseModel):
    target: str
    messages: int
    last_error: str | None


def deliver(store: Store) -> None:
    """A target that fails is left alone for the rest of this round, and holds up no other."""
    with store.reading() as session:
        targets = load_targets(session)
    while targets:
        with store.writing() as session:
            if not (row := queries.alerts.take_from_outbox(session, targets=list(targets))):
                return
            error = _send(targets[row["target"]], row["payload"])
            wait = min(_FIRST_WAIT * 2 ** min(row["attempts"], 20), _LONGEST_WAIT)
            queries.alerts.note_attempt(session, id=row["id"], target=row["target"], error=error, wait=wait)
        if error:
            log.warning("An alert did not reach %s (%s). It will be tried again.", row["target"], error)
            del targets[row["target"]]


def undelivered(store: Store) -> list[Undelivered]:
    with store.reading() as session:
        return [Undelivered(**row) for row in queries.alerts.undelivered(session)]


def _send(target: Target, payload: str) -> str | None:
    """The cause of a failure, in words that hold no address or secret."""
    message = Message.model_validate_json(payload)
    if target.webhook:
        return _post(target.webhook, target.secret or "", str(message.id), payload)
    from apprise import Apprise, NotifyFormat

    text = f"{message.text}\n\nMessage {message.id}"
    return (
        None if Apprise(target.apprise).notify(text, message.title, body_format=NotifyFormat.TEXT) else "not accepted"
    )


def _post(url: str, secret: str, message_id: str, payload: str) -> str | None:
    import httpx

    stamp = str(int(time.time()))
    signature = hmac.new(secret.encode(), f"{message_id}.{stamp}.{payload}".encode(), "sha256").hexdigest()
    headers = {"Hullwatch-Id": message_id, "Hullwatch-Timestamp": stamp, "Hullwatch-Signature": f"sha256={signature}"}
    try:
        reply = httpx.post(
            url, content=payload, headers=headers | {"Content-Type": "application/json"}, timeout=_TIMEOUT
        )
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        return type(error).__name__
    return None if reply.is_success else f"HTTP {reply.status_code}"
