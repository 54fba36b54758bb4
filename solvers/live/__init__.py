"""Policies: what tells a crane its next lift, knowing only the bookings and the past."""
