"""Beat-by-beat blood pressure from a pulse oximeter. Not a medical device."""
