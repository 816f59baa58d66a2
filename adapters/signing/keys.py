"""Makes and reads Ed25519 keys in PEM files."""

import os
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization as forms
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from exdate.domain.problems import Place, Refused

LONGEST_FILE = 64 * 1024  # bytes of a key or a checkpoint
PASSPHRASE = "EXDATE_KEY_PASSPHRASE"


def make_keys(path: Path) -> Path:
    """Writes both files or neither, and replaces none. Returns the public one."""
    key, public = Ed25519PrivateKey.generate(), Path(f"{path}.pub")
    passphrase = _passphrase()
    encryption = forms.BestAvailableEncryption(passphrase) if passphrase else forms.NoEncryption()
    secret = key.private_bytes(forms.Encoding.PEM, forms.PrivateFormat.PKCS8, encryption)
    shared = key.public_key().public_bytes(forms.Encoding.PEM, forms.PublicFormat.SubjectPublicKeyInfo)
    made: list[Path] = []
    try:
        for file, content, mode in ((path, secret, 0o600), (public, shared, 0o644)):
            with open(os.open(file, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as opened:
                made.append(file)
                opened.write(content)
                opened.flush()
                os.fsync(opened.fileno())
        made.clear()
    except FileExistsError:
        message = "already exists, and a key is never overwritten; choose another name"
        raise Refused.because("key_exists", message, Place(str(file))) from None
    except OSError as error:
        raise Refused.because("cannot_write", f"cannot be written: {error.strerror}", Place(str(file))) from None
    finally:
        for each in made:
            each.unlink()
    return public


def private_key(path: Path) -> Ed25519PrivateKey:
    content = content_of(path)
    if b"PUBLIC KEY-----" in content:
        raise _bad_key(path, "is a public key; sign with the private one, whose name lacks .pub")
    encrypted = b"BEGIN ENCRYPTED PRIVATE KEY" in content
    try:
        key = forms.load_pem_private_key(content, _passphrase() if encrypted else None)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        if encrypted:
            raise _bad_key(path, f"is encrypted; set {PASSPHRASE} to its passphrase") from None
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        raise _bad_key(path, "is not an Ed25519 private key in PEM form; `exdate keygen` makes one under a new name")
    return key


def public_key(path: Path) -> Ed25519PublicKey:
    content = content_of(path)
    if b"PRIVATE KEY-----" in content:
        raise _bad_key(path, "is a private key, which should stay with its owner; give the .pub file")
    try:
        key = forms.load_pem_public_key(content)
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PublicKey):
        raise _bad_key(path, "is not an Ed25519 public key in PEM form; give the signer's .pub file")
    return key


def is_open_to_others(path: Path) -> bool:
    return os.name == "posix" and bool(path.stat().st_mode & 0o077)


def content_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # Mail and editors may add a byte-order mark and Windows line ends.
            return file.read(LONGEST_FILE).removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
    except OSError as error:
        raise Refused.because("unreadable_file", f"cannot be read: {error.strerror}", Place(str(path))) from None


def _passphrase() -> bytes | None:
    return os.fsencode(os.environ.get(PASSPHRASE, "")) or None


def _bad_key(path: Path, cause: str) -> Refused:
    return Refused.because("bad_key", cause, Place(str(path)))
