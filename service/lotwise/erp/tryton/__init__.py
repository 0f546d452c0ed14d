"""Tryton, over JSON-RPC. `reading` changes nothing; `drafts` and `order_points` write."""
