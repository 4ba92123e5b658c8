"""Conversations: asking for what a command lacks, recalling, and confirming."""
