"""Plans, revises, issues and stops. The page and the API are adapters over it."""
