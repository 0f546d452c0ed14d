#!/usr/bin/env bash
# Makes three empty databases in the folder of Tryton's environment. Each adds modules to the one before.
set -euo pipefail
environment=$(cd "$1" && pwd)
folder=$environment/databases
rm -rf "$folder"
mkdir "$folder"
touch "$folder/erp.sqlite"
echo "not a secret" > "$folder/password"

activate() {
  TRYTOND_DATABASE__URI=sqlite:// TRYTOND_DATABASE__PATH=$folder TRYTONPASSFILE=$folder/password \
    "$environment/bin/trytond-admin" -d erp --email admin@example.com --activate-dependencies -u "${@:2}"
  cp "$folder/erp.sqlite" "$folder/$1.sqlite"
}

activate core res
activate bare purchase
activate full stock_supply stock_lot_sled purchase_product_quantity sale
