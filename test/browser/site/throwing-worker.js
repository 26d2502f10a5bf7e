throw new Error('This worker fails to start on purpose.');
