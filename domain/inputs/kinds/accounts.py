"""The accounts, and whether each is held net or gross."""

from typing import ClassVar, Literal, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import Cell, InputTable

AccountType = Literal["house", "market_maker", "individual", "omnibus"]


class Account(NamedTuple):
    account: str
    type: AccountType
    name: str | None = None
    owner: str | None = None  # whose position limits it counts against; by default its own

    @property
    def identity(self) -> str:
        return self.account


class AccountsDeclared(RowsRecorded, noun="account"):
    standing_data: ClassVar = True

    rows: tuple[Account, ...]
    replaced: tuple[Account, ...] = ()


TABLE = InputTable(
    "accounts",
    Account,
    {
        "account": Cell.ACCOUNT,
        "type": {
            "house": "公司 自營 公司帳戶",
            "market_maker": "mm 莊家 莊家帳戶 做市商",
            "individual": "individual_client 個人 個人客戶 獨立客戶",
            "omnibus": "omnibus_client 綜合 綜合客戶 綜合帳戶",
        },
    },
    {"name": Cell.TEXT, "owner": Cell.TEXT},
    never=("amount", "quantity"),
    foundation=True,
    headers={
        "type": "account_type acct_type 帳戶類別 帳戶類型 戶口類別 | category 類別 類型",
        "name": "account_name 帳戶名稱 戶口名稱 | client_name 名稱 客戶名稱 姓名",
        "owner": "beneficial_owner account_owner 實益擁有人 擁有人",
    },
    example="account,type,name,owner\nC1001,individual,A made-up client,",
)
