"""What every kind of exercise shares: drawing its numbers, showing it, and reading an answer."""
