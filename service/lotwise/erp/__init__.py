"""Connectors to ERPs.

A connector is one folder. It reads its ERP into the records of `shop`, and writes the results of `planning` back.
What is outside those folders knows no ERP.
"""
