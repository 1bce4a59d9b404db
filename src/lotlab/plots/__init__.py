"""Pictures. Each is a free function that takes optional matplotlib axes and returns them."""

__all__: list[str] = []
