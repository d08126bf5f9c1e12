git reset -q --hard && git clean -qf
git stash drop -q
git switch -q --detach topic && git branch -qD topic
