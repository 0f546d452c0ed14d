"""What a supplier offers: payments, offers, units, and terms as text."""
