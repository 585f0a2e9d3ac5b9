"""What the services of one package share: their types, and the code that carries their calls."""
