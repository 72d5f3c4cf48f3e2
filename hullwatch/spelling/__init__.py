"""How people write names, units and dates. Both the fleet file and the readers go by it."""
