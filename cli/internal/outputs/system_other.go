//go:build !unix

package outputs

import (
	"errors"
	"io/fs"
	"os"
)

// inherited fails, as descriptors have no paths here.
func inherited(int) (*os.File, error) { return nil, errors.ErrUnsupported }

// copyOwner does nothing: a new file gets its rights from its folder.
func copyOwner(*os.File, fs.FileInfo) {}
