"""The steps from each version of a server's folder to the next. Only ever add to them."""

from railcrane.pipeline.store.migrations import version_1, version_2

MIGRATIONS = (version_1.migrate, version_2.migrate)
