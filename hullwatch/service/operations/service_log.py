"""The service's log, on standard error: a JSON object a line, or plain words at a terminal."""

import json
import logging
import os
import sys
from datetime import UTC, datetime
from typing import Any

_STANDARD = {*vars(logging.makeLogRecord({})), "message", "color_message"}
# These write the addresses of alert targets, which hold secrets.
_SILENCED = ("apprise", "httpx", "httpcore", "urllib3")


class _Formatter(logging.Formatter):
    def __init__(self, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        fields: dict[str, Any] = {key: value for key, value in vars(record).items() if key not in _STANDARD}
        trace = self.formatException(record.exc_info) if record.exc_info else None
        if self._as_json:
            head = {"time": time, "level": record.levelname.lower(), "logger": record.name}
            return json.dumps(
                head | {"message": record.getMessage()} | fields | ({"trace": trace} if trace else {}), default=str
            )
        words = [time, record.levelname, record.getMessage(), *(f"{key}={value!r}" for key, value in fields.items())]
        return " ".join(words) + (f"\n{trace}" if trace else "")


def set_up_logging() -> None:
    form = os.environ.get("HULLWATCH_LOG") or ("text" if sys.stderr.isatty() else "json")
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(form != "text"))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("hullwatch").setLevel(logging.WARNING if form == "text" else logging.INFO)
    # It warns at each tick of a job that is still running, which is as intended.
    logging.getLogger("apscheduler.scheduler").setLevel(logging.ERROR)
    for name in _SILENCED:
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
