"""What a chart shows, as plain numbers. Only `figures` draws it, and needs matplotlib."""
