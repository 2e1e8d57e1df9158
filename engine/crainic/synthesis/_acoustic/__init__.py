"""What every back end needs: phones in context, and their pitch and length."""
