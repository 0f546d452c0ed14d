import pytest

from lotwise import LotwiseError
from lotwise.files.daily.mappings import FIELDS_OF_FILE
from lotwise.files.daily.shop import ShopFiles, ShopReader
from lotwise.files.options import Options
from lotwise.runtime.settings import Settings
from tests.files.daily.shops import ITEMS, SALES, SOLD, A, B, read, sales_of, text


@pytest.mark.parametrize("kind", FIELDS_OF_FILE)
def test_a_file_with_no_known_header_still_shows_its_columns(kind):
    files = {"items": ITEMS.encode(), "sales": SALES.encode(), kind: b"Raport\nKiedy;Co;Ile\n2026-01-05;A;3\n"}
    shop = ShopReader(ShopFiles("plan", files), Settings())
    with pytest.raises(LotwiseError, match="no header row"):
        shop.read()
    last = shop.readings[-1]
    assert (last.file, [column.header for column in last.columns]) == (kind, ["Kiedy", "Co", "Ile"])


def test_a_mapping_without_a_file_finds_the_files_that_have_the_column():
    options = Options(columns={"Kiedy": "date", "Co": "id", "Ile": "quantity"})
    shop = read(sales=text("Kiedy,Co,Ile", SOLD), stock="Co,Ile\nA,5\n", options=options)
    assert (sales_of(shop), shop.items[0].body["stock"]) == ([A, B], [{"quantity": 5}])
