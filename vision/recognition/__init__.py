"""Says what a picture shows: taught objects, text, codes and general names."""
