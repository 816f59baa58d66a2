"""Ed25519 keys and signed checkpoints, in forms that openssl reads."""
