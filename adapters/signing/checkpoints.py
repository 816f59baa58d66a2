"""A checkpoint's file: four lines of text, then the signature of their bytes. `docs/auditing.md` states it for good."""

import base64
import datetime as dt
import re
from pathlib import Path

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from exdate.adapters.signing.keys import content_of, public_key
from exdate.application.audit.results import Checkpoint, Fault

_FILE = re.compile(
    rb"(?P<signed>exdate checkpoint 1\nsequence (?P<sequence>[0-9]{1,18})\nhash (?P<hash>[0-9a-f]{64})\n"
    rb"time (?P<time>[-0-9T:]{19}Z)\n)signature (?P<signature>[A-Za-z0-9+/]{85}[AQgw]==)\s*"
)


def signed(checkpoint: Checkpoint, key: Ed25519PrivateKey) -> bytes:
    time = f"{checkpoint.time.astimezone(dt.UTC):%Y-%m-%dT%H:%M:%SZ}"
    text = f"exdate checkpoint 1\nsequence {checkpoint.sequence}\nhash {checkpoint.hash}\ntime {time}\n".encode()
    return text + b"signature " + base64.b64encode(key.sign(text)) + b"\n"


def read_checkpoint(path: Path, key_path: Path) -> Checkpoint | Fault:
    """A file that the key did not sign is a finding of the audit, not a refusal."""
    key = public_key(key_path)
    if not (found := _FILE.fullmatch(content_of(path))):
        return Fault(None, f"{path} is not a checkpoint as `exdate checkpoint` writes it, so it proves nothing")
    try:
        key.verify(base64.b64decode(found["signature"]), found["signed"])
        time = dt.datetime.fromisoformat(found["time"].decode())
    except (InvalidSignature, ValueError):
        return Fault(
            None, f"the signature of {path} does not hold under {key_path}: it was edited, or is another key's"
        )
    return Checkpoint(sequence=int(found["sequence"]), hash=found["hash"].decode(), time=time)
