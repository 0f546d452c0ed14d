"""/backtest: what each way of ordering would have cost on past sales."""
