module genericize/checker

go 1.19
