"""Installs Latchkey under a prefix, or packs it for Debian."""
