# The repository before the steps in gitsh-undo. The dates make its hashes the same each time.
set -e
export GIT_AUTHOR_DATE='@1700000000 +0000' GIT_COMMITTER_DATE='@1700000000 +0000'
git init -q --template= --object-format=sha1
echo one > README
git add README
git commit -qm One
git switch -qc topic
git branch -qu main
echo topic > topic
git add topic
git commit -qm Topic
git switch -q main
echo stashed > README
git stash -qm Stashed
echo staged > README
git add README
echo modified > README
echo secret > .env
chmod 600 .env
ln -s README link
git rev-parse topic > .git/MERGE_HEAD
