"""The forms of `clitics.tsv`, by their role."""

from crainic._core.tables import table_beside

_ROLES = {form: roles.split() for form, roles in table_beside(__file__, "clitics")}
CLITICS = {
    role: frozenset(form for form, roles in _ROLES.items() if role in roles)
    for role in {role for roles in _ROLES.values() for role in roles}
}
