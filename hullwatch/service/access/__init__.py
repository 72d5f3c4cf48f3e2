"""Who may do what: users, sessions, tokens, and the audit trail."""
