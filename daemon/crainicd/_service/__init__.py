"""What we offer on the bus: `org.crainic.Speech1` and the Spiel provider."""
