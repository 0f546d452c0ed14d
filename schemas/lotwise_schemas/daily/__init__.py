"""The wire contract of the daily model: /rules, /plan and /backtest."""
