"""How each detail and each vessel stands: worked out after an assessment, and kept ready to show."""
