"""Boolean functions of independent variables: simplification, modules, orders and decision diagrams."""
