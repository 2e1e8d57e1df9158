"""The daemon's place on a user's desktop: `crainic setup` makes it, and `crainic doctor` checks it."""
