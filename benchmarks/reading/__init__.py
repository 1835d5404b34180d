"""How often print is read rightly, admitted to be unread, or silently misread, and how fast."""
