"""Why CPython would not bind a call, in the words of the wire."""

REASONS = {
    "multiple values": "duplicate",
    "unexpected keyword": "unexpected",
    "missing": "missing",
    "exactly one": "exactly_one",
    "takes": "too_many",
}


def reason_for(error: TypeError) -> str:
    return next(reason for text, reason in REASONS.items() if text in str(error))
