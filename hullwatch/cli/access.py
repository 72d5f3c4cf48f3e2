"""Commands for users, tokens and the audit trail. Whoever can run them can reach the database, and needs no role."""

from typing import Annotated, Literal

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import Json, Limit, author, changing

users = typer.Typer(rich_markup_mode=None)
tokens = typer.Typer(rich_markup_mode=None)
_UserRole = Literal["viewer", "surveyor", "engineer", "admin"]
_Role = Literal["logger", "viewer", "surveyor", "engineer", "admin"]
_UserName = Annotated[str, typer.Argument(help="The name that the user signs in with.")]
_ROLE_HELP = (
    "A viewer can see results. A surveyor can also record inspections. An engineer can also import files and "
    "approve plans. An admin can also manage users and tokens."
)


@users.callback(invoke_without_command=True)
def list_users(context: typer.Context, json: Json = False) -> None:
    """List, add, change or remove the users who can sign in."""
    if context.invoked_subcommand:
        return None
    from hullwatch.service.access.users import list_users
    from hullwatch.storage.store import open_store

    with open_store() as store:
        found = list_users(store)
    rows = ([each.name, each.role, f"{each.created_at:%Y-%m-%d}"] for each in found)
    return output.print_json(found) if json else output.print_table(["Name", "Role", "Since"], rows)


@users.command("add")
def add_user(name: _UserName, role: Annotated[_UserRole, typer.Option(help=_ROLE_HELP)]) -> None:
    """Add a user, and print a random password for the user."""
    from hullwatch.service.access.users import add_user, new_password

    password = new_password()
    with changing(f"users add {name} --role {role}") as store:
        add_user(store, name, role, password)
    output.say(password)


@users.command()
def reset(name: _UserName) -> None:
    """Give a user a new password, and print the password.

    The user is signed out on all devices.
    """
    from hullwatch.service.access.users import change_user, new_password

    password = new_password()
    with changing(f"users reset {name}") as store:
        change_user(store, name, password=password)
    output.say(password)


@users.command("role")
def set_role(name: _UserName, role: Annotated[_UserRole, typer.Argument(help=_ROLE_HELP)]) -> None:
    """Change the role of a user."""
    from hullwatch.service.access.users import change_user

    with changing(f"users role {name} {role}") as store:
        change_user(store, name, role=role)


@users.command()
def remove(name: _UserName) -> None:
    """Remove a user. The user's records are kept."""
    from hullwatch.service.access.users import remove_user

    with changing(f"users remove {name}") as store:
        remove_user(store, name)


@tokens.callback(invoke_without_command=True)
def list_tokens(context: typer.Context, json: Json = False) -> None:
    """List, add or revoke access tokens for other programs."""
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
    name: Annotated[str, typer.Argument(help="A name that says what the token is for, such as office.")],
    role: Annotated[_Role, typer.Option(help=f"{_ROLE_HELP} A logger can only upload one vessel's logs and strain.")],
    vessel: Annotated[
        str | None, typer.Option(metavar="ID", help="The vessel that a logger token can upload for.")
    ] = None,
    days: Annotated[
        int | None,
        typer.Option(min=1, max=36_500, help="Days until the token expires. Default: the token never expires."),
    ] = None,
    json: Json = False,
) -> None:
    """Make a token, and print its secret.

    The secret is shown only once.
    """
    from hullwatch.service.access.tokens import add_token

    action = f"tokens add {name} --role {role}"
    if vessel:
        action += f" --vessel {vessel}"
    if days:
        action += f" --days {days}"
    with changing(action) as store:
        token = add_token(store, name, role, by=author(None), vessel=vessel, days=days)
    return output.print_json(token) if json else output.say(token.secret)


@tokens.command()
def revoke(
    token_id: Annotated[int, typer.Argument(metavar="ID", help="The token's id, as `hullwatch tokens` shows.")],
) -> None:
    """Revoke a token. The token stops working immediately."""
    from hullwatch.service.access.tokens import revoke_token

    with changing(f"tokens revoke {token_id}") as store:
        revoke_token(store, token_id)


def audit(limit: Limit = 100, json: Json = False) -> None:
    """Show who changed what, newest first."""
    from hullwatch.service.access.audit import list_audit
    from hullwatch.storage.store import open_store

    with open_store() as store:
        found = list_audit(store, limit=limit)
    rows = ([f"{e.at:%Y-%m-%d %H:%M}", e.who, e.action, e.note or "", e.outcome or "unfinished"] for e in found)
    return output.print_json(found) if json else output.print_table(["When", "Who", "Action", "Note", "Outcome"], rows)
