"""A hull's motions and loads in waves."""
