"""The worked cases. The one that `exdate demo` tells is installed with the package."""
