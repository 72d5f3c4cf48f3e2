"""Commands for users, tokens and the audit trail. Whoever can run them can reach the database, and needs no role."""

from typing import Annotated, Literal

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import Json, author, changing

users = typer.Typer(rich_markup_mode=None)
tokens = typer.Typer(rich_markup_mode=None)
_UserRole = Literal["viewer", "surveyor", "engineer", "admin"]
_Role = Literal["logger", "viewer", "surveyor", "engineer", "admin"]


@users.callback(invoke_without_command=True)
def list_users(context: typer.Context, json: Json = False) -> None:
    """List those who can sign in; add, change and remove them."""
    if context.invoked_subcommand:
        return None
    from hullwatch.service.access.users import list_users
    from hullwatch.storage.store import open_store

    with open_store() as store:
        found = list_users(store)
    rows = ([each.name, each.role, f"{each.created_at:%Y-%m-%d}"] for each in found)
    return output.print_json(found) if json else output.print_table(["Name", "Role", "Since"], rows)


@users.command("add")
def add_user(name: str, role: Annotated[_UserRole, typer.Option()]) -> None:
    """Add one, and print a password that is made at random."""
    from hullwatch.service.access.users import add_user, new_password

    with changing(f"users add {name} --role {role}") as store:
        add_user(store, name, role, password := new_password())
    output.say(password)


@users.command()
def reset(name: str) -> None:
    """Print a new password for one, who is signed out everywhere."""
    from hullwatch.service.access.users import change_user, new_password

    with changing(f"users reset {name}") as store:
        change_user(store, name, password=(password := new_password()))
    output.say(password)


@users.command("role")
def set_role(name: str, role: _UserRole) -> None:
    """Give one another role."""
    from hullwatch.service.access.users import change_user

    with changing(f"users role {name} {role}") as store:
        change_user(store, name, role=role)


@users.command()
def remove(name: str) -> None:
    """Remove one. What they recorded keeps their name."""
    from hullwatch.service.access.users import remove_user

    with changing(f"users remove {name}") as store:
        remove_user(store, name)


@tokens.callback(invoke_without_command=True)
def list_tokens(context: typer.Context, json: Json = False) -> None:
    """List API tokens; add and revoke them."""
    if context.invoked_subcommand:
        return None
    from hullwatch.service.access.tokens import list_tokens
    from hullwatch.storage.store import open_store

    with open_store() as store:
        found = list_tokens(store)
    rows = (
        [
            *(str(each.id), each.name, each.role, each.vessel or ""),
            *(f"{time:%Y-%m-%d}" if time else "" for time in (each.used_at, each.expires_at, each.revoked_at)),
        ]
        for each in found
    )
    headers = [">Id", "Name", "Role", "Vessel", "Last used", "Expires", "Revoked"]
    return output.print_json(found) if json else output.print_table(headers, rows)


@tokens.command("add")
def add_token(
    name: str,
    role: Annotated[_Role, typer.Option()],
    vessel: Annotated[str | None, typer.Option(metavar="ID", help="A logger's ship.")] = None,
    days: Annotated[int | None, typer.Option(min=1, max=36_500, help="Until it expires; never by default.")] = None,
    json: Json = False,
) -> None:
    """Make one, and print its secret this once."""
    from hullwatch.service.access.tokens import add_token

    limits = f" --vessel {vessel}" * bool(vessel) + f" --days {days}" * bool(days)
    with changing(f"tokens add {name} --role {role}{limits}") as store:
        token = add_token(store, name, role, by=author(None), vessel=vessel, days=days)
    return output.print_json(token) if json else output.say(token.secret)


@tokens.command()
def revoke(token_id: Annotated[int, typer.Argument(metavar="ID")]) -> None:
    """It stops working at once."""
    from hullwatch.service.access.tokens import revoke_token

    with changing(f"tokens revoke {token_id}") as store:
        revoke_token(store, token_id)


def audit(limit: Annotated[int, typer.Option(min=1, max=10**9)] = 100, json: Json = False) -> None:
    """Show who changed what, newest first."""
    from hullwatch.service.access.audit import list_audit
    from hullwatch.storage.store import open_store

    with open_store() as store:
        found = list_audit(store, limit=limit)
    rows = ([f"{e.at:%Y-%m-%d %H:%M}", e.who, e.action, e.note or "", e.outcome or "unfinished"] for e in found)
    return output.print_json(found) if json else output.print_table(["When", "Who", "Action", "Note", "Outcome"], rows)
