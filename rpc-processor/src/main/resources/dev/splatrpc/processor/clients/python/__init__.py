"""What generated Python clients need beside their own types. Each gets the parts that it uses."""
