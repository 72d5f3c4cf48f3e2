"""A ship's advice: the evidence for its decisions, their words, and the versions of its plan."""
