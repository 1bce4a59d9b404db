"""LP bounds: relaxations, the cut loop, and the interior-point method."""
