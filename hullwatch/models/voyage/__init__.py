"""Where a ship was and what it met: tracks, passages and exposure."""
