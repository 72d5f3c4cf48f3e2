# With --example, the seas are simulated. Leave the vessel out to learn from imported grids and buoys.
vessel: tanker
zones:
  - {name: Gulf of Alaska, south: 52, north: 62, west: -155, east: -130}
  - {name: Off Washington, south: 42, north: 52, west: -140, east: -122}
  - {name: Off California, south: 32, north: 42, west: -130, east: -117}
