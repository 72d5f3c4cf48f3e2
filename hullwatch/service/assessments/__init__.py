"""What an assessment stores for each detail and vessel, ready to be shown."""
